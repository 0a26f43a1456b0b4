from django.urls import include, path

from .api import api_urls

urlpatterns = [
    path("", include("eqloss_site.accounts.urls")),
    path("", include("buildings.urls")),
    path("", include("analysis.urls")),
    path("api/v1/", api_urls()),
]
