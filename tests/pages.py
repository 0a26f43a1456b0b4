"""Submits forms as a browser would: with every field that the page shows."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._open, self._option = {}, None, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name = attrs.get("name")
        if tag == "input" and name and attrs.get("type") != "file":
            if attrs.get("type") not in ("radio", "checkbox") or "checked" in attrs:
                self.values[name] = attrs.get("value", "on" if "checked" in attrs else "")
        elif tag in ("select", "textarea") and name:
            self._open = name
            if tag == "textarea":
                self.values[name], self._option = "", "text"
        elif (
            tag == "option"
            and self._open
            and (self._open not in self.values or "selected" in attrs)
        ):
            self.values[self._open] = attrs.get("value", "")
            self._option = None if "value" in attrs else "text"

    def handle_data(self, data):
        if self._option:
            self.values[self._open] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._option = None
        if tag in ("select", "textarea"):
            self._open = None


def fields_of(response):
    parser = _Fields()
    parser.feed(response.text)
    return parser.values


def submit(client, url, follow=False, **changes):
    page = client.get(url)
    assert page.status_code == 200
    return client.post(url, fields_of(page) | changes, follow=follow)


def errors_of(response):
    assert response.status_code == 200, "The form was accepted."
    return {name: " ".join(found) for name, found in response.context["form"].errors.items()}


def preview(client, url, content, name="table.csv"):
    """Uploads a file and returns the address of its preview."""
    content = content.encode() if isinstance(content, str) else content
    return client.post(url, {"file": SimpleUploadedFile(name, content)}).url


def imported(client, url, content, answers=None):
    """Uploads, answers and applies. Returns the last response, and fails if it was refused."""
    address = preview(client, url, content)
    submit(client, address, **{f"answer-{key}": value for key, value in (answers or {}).items()})
    reading = client.get(address).context["reading"]
    assert reading.ready, (reading.problems, [q.key for q in reading.open_questions])
    response = submit(client, address, apply="")
    if response.streaming:
        response.page = b"".join(response.streaming_content).decode()
        assert "notice success" in response.page, response.page
    else:
        assert response.status_code == 302
    return response
