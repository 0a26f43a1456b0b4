from django.urls import include, path

urlpatterns = [
    path("", include("eqloss_site.accounts.urls")),
    path("", include("buildings.urls")),
    path("", include("analysis.urls")),
]
