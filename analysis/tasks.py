from eqloss_site.celery import app

from . import worker


@app.task
def work_on(pk: int) -> None:
    worker.work_on(pk)
