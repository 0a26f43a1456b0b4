"""Fetches a row for a view, on behalf of the user who asks."""

from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest

from .models import Action, Organisation, Restricted, RestrictedQuerySet, User

Row = TypeVar("Row", bound=Restricted)


def user_of(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def fetch(
    request: HttpRequest, rows: "type[Row] | RestrictedQuerySet[Row]", pk: int, action: Action
) -> Row:
    """To an outsider the row does not exist; a member whose role falls short is refused."""
    query: Any = rows.objects if isinstance(rows, type) else rows
    if row := query.restrict(request.user, action).filter(pk=pk).first():
        return row
    if query.restrict(request.user, "view").filter(pk=pk).exists():
        raise PermissionDenied
    raise Http404


def organisations_for(request: HttpRequest, action: Action) -> RestrictedQuerySet[Organisation]:
    """Where the user may take the action; a user who may nowhere is refused."""
    organisations = Organisation.objects.restrict(request.user, action)
    if not organisations:
        raise PermissionDenied
    return organisations


def organisation_asked(request: HttpRequest, action: Action) -> Organisation:
    """The one that the form names, or else the user's first."""
    organisations = organisations_for(request, action)
    asked = request.POST.get("organisation", "")
    return next((own for own in organisations if str(own.pk) == asked), organisations[0])
