from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from ..pages import form_page, posted
from . import setup
from .access import fetch
from .forms import MemberForm, SetupForm
from .models import Membership, Organisation, Role


@login_not_required
def first_admin(request: HttpRequest, token: str) -> HttpResponse:
    with transaction.atomic():
        if not setup.accepts(token):
            raise Http404
        form = SetupForm(posted(request))
        if form.is_valid():
            admin = form.save()
            setup.found(form.cleaned_data["organisation"], admin)
            login(request, admin)
            return redirect("home")
    intro = "Create the first account. It will be the admin, and this link then stops working."
    return form_page(request, form, "Welcome to EQLOSS", "", intro=intro, submit="Create account")


def account(request: HttpRequest) -> HttpResponse:
    administered = Organisation.objects.restrict(request.user, "administer")
    context = {
        "own": Membership.objects.restrict(request.user).filter(user=request.user.pk),
        "organisations": administered.prefetch_related("memberships__user"),
        "roles": Role.choices,
    }
    return render(request, "accounts/account.html", context)


def add_member(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = fetch(request, Organisation, pk, "administer")
    form = MemberForm(posted(request))
    if form.is_valid():
        with transaction.atomic():
            organisation.memberships.create(user=form.save(), role=form.cleaned_data["role"])
        return redirect("account")
    return form_page(request, form, f"Add a person to {organisation}", reverse("account"))


@require_POST
def change_role(request: HttpRequest, pk: int) -> HttpResponse:
    membership = fetch(request, Membership, pk, "administer")
    if membership.user == request.user:
        messages.error(request, "Only another admin can change your own role.")
    elif request.POST.get("role") in Role.values:
        membership.role = request.POST["role"]
        membership.save()
        messages.success(request, f"{membership.user} is now a {membership.role}.")
    return redirect("account")
