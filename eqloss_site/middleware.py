"""Headers that every page gets."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers

View = Callable[[HttpRequest], HttpResponse]

# Plotly writes its own style rules, and makes its image downloads from blobs.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)


def private_pages(view: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = view(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        add_never_cache_headers(response)
        if request.headers.get("HX-Request") and response.status_code == 302:
            # Otherwise a sign-in page would be swapped into the middle of another page.
            return HttpResponse(headers={"HX-Redirect": response["Location"]})
        return response

    return middleware
