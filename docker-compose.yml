# Redis and PostgreSQL on this machine's loopback, for running Rotaweb with a Celery worker.
# docs/running.md has the commands. Rotaweb needs neither for `make run`.
services:
  redis:
    image: redis:7
    ports:
      - "127.0.0.1:6379:6379"
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: rotaweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password and export it as POSTGRES_PASSWORD}
    ports:
      - "127.0.0.1:5432:5432"
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-U", "rotaweb"]
      interval: 5s

volumes:
  postgres:
