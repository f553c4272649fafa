FROM python:3.11-slim AS build
WORKDIR /source
COPY requirements.txt .
RUN python -m venv /opt/rotaweb && /opt/rotaweb/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/rotaweb/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
COPY --from=build /opt/rotaweb /opt/rotaweb
RUN useradd --create-home --uid 10001 rotaweb && install -d -o rotaweb -m 700 /data
USER 10001
WORKDIR /home/rotaweb
ENV PATH=/opt/rotaweb/bin:$PATH ROTAWEB_DATA_DIR=/data NUMBA_CACHE_DIR=/home/rotaweb/kernels PYTHONUNBUFFERED=1
RUN python -m solver.compile
VOLUME /data
EXPOSE 8000
CMD ["rotaweb", "serve", "--host", "0.0.0.0", "--port", "8000"]
