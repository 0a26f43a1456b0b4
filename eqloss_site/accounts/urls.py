from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from . import views

_password = auth.PasswordChangeView.as_view(
    template_name="form.html",
    success_url=reverse_lazy("account"),
    extra_context={"title": "Change your password", "back": reverse_lazy("account")},
)

urlpatterns = [
    path("setup/<str:token>/", views.first_admin, name="setup"),
    path("sign-in/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("sign-out/", auth.LogoutView.as_view(), name="logout"),
    path("account/", views.account, name="account"),
    path("account/password/", _password, name="password"),
    path("organisations/<int:pk>/people/new/", views.add_member, name="member-new"),
    path("people/<int:pk>/role/", views.change_role, name="member-role"),
]
