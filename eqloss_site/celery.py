"""The Celery application: `celery -A eqloss_site worker`."""

import os

from celery import Celery
from kombu.transport import sqlalchemy

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "eqloss_site.settings")

# The embedded broker is polled. Its interval cannot be set as a transport option, because those
# are all handed to SQLAlchemy.
sqlalchemy.Transport.polling_interval = 0.1

app = Celery("eqloss")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["analysis"])
