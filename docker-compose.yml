# Rotaweb with PostgreSQL, Redis and a worker. docs/running.md has the steps.
x-rotaweb: &rotaweb
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-environment: &environment
  DATABASE_URL: postgres://rotaweb@postgres:5432/rotaweb
  PGPASSWORD: ${POSTGRES_PASSWORD:?put a password in .env, as docs/running.md shows}
  REDIS_URL: redis://:${REDIS_PASSWORD:?put a password of letters and digits in .env}@redis:6379/0
  ROTAWEB_RUN_SECONDS: ${ROTAWEB_RUN_SECONDS:-}
  ROTAWEB_RUN_MEGABYTES: ${ROTAWEB_RUN_MEGABYTES:-}
  ROTAWEB_RUNS_EACH: ${ROTAWEB_RUNS_EACH:-}

services:
  web:
    <<: *rotaweb
    command: [rotaweb, serve, --host, 0.0.0.0, --port, "8000"]
    environment:
      <<: *environment
      ROTAWEB_URL: ${ROTAWEB_URL:-}
      ROTAWEB_PROXY: "*"  # the port is open to this machine alone, and Docker changes the proxy's address
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["data:/data"]
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=4)"]
      interval: 10s
      start_period: 2m

  worker:
    <<: *rotaweb
    command: [rotaweb, worker]
    environment: *environment
    depends_on:
      web: {condition: service_healthy}  # which has migrated the database by then
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD-SHELL, 'test -n "$$(find "$$ROTAWEB_DATA_DIR/worker-alive" -mmin -1)"']
      interval: 10s
      start_period: 1m

  # It needs no volume: the database owns every run, and a lost message is sent again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: rotaweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -p, "5432", -U, rotaweb]
      interval: 5s

volumes:
  data:
  postgres:
