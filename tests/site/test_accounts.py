import pytest

from eqloss_site.accounts import setup
from eqloss_site.accounts.models import Membership
from tests.pages import errors_of, submit

PASSWORDS = {"password1": "a long password", "password2": "a long password"}


@pytest.mark.django_db
def test_the_setup_link_works_once(client):
    assert client.get("/setup/guess/").status_code == 404
    weak = submit(
        client, setup.link(), organisation="U", username="a", password1="1", password2="1"
    )
    assert "too short" in errors_of(weak)["password2"]
    submit(client, setup.link(), organisation="U", username="first", **PASSWORDS)
    assert Membership.objects.get().role == "admin"
    assert client.get(setup.link()).status_code == 404


def test_an_admin_adds_people_and_cannot_demote_themselves(admin, organisation):
    submit(admin, f"/organisations/{organisation.pk}/people/new/", username="new", **PASSWORDS)
    for membership in Membership.objects.all():
        admin.post(f"/people/{membership.pk}/role/", {"role": "manager"})
    assert dict(Membership.objects.values_list("user__username", "role")) == {
        "admin": "admin",
        "new": "manager",
    }
