from eqloss_site.celery import app

from . import worker


@app.task
def work_on(pk: int) -> None:
    """The message only wakes the worker, which then takes the most urgent run first."""
    worker.work_until_idle()
