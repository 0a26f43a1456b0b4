from django.urls import path

from .views import building, runs

urlpatterns = [
    path("", building.home, name="home"),
    path("buildings/<int:pk>/", building.detail, name="building"),
    path("buildings/<int:pk>/compare/", building.compare, name="compare"),
    path("buildings/<int:pk>/try-newest/", building.try_newest, name="try-newest"),
    path("runs/<int:pk>/", runs.detail, name="run"),
    path("runs/<int:pk>/progress/", runs.progress, name="run-progress"),
    path("runs/<int:pk>/cancel/", runs.cancel, name="run-cancel"),
    path("runs/<int:pk>/again/", runs.again, name="run-again"),
]
