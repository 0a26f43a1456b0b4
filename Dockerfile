FROM python:3.11-slim
ENV PYTHONUNBUFFERED=1 EQLOSS_DATA=/data
WORKDIR /source
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps . \
    && useradd --create-home --uid 10001 eqloss \
    && install -d -o eqloss -m 700 /data
USER eqloss
WORKDIR /data
CMD ["eqloss", "serve", "--host", "0.0.0.0", "--port", "8000", "--workers", "0"]
