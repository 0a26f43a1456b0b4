import logging

from django.db import Error, connection

from eqloss_site.celery import app

from . import worker

logger = logging.getLogger(__name__)


@app.task
def work_on(pk: int) -> None:
    """The message only wakes the worker, which then takes the most urgent run first."""
    try:
        worker.work_until_idle()
    except Error as error:  # Celery would log its message, which may quote data.
        logger.warning("A run waits for the sweep: the database failed (%s).", type(error).__name__)
        connection.close()
