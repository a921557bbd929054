FROM python:3.11-slim
COPY . /source
RUN pip install --no-cache-dir /source && useradd --create-home rcsviz
USER rcsviz
WORKDIR /home/rcsviz
ENV NUMBA_CACHE_DIR=/home/rcsviz/compiled RCSVIZ_MAX_SECONDS=30
RUN python -m rcsviz.solvers.warm_up
EXPOSE 8501
HEALTHCHECK CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8501/_stcore/health')"]
CMD ["rcsviz", "--server.address", "0.0.0.0", "--server.port", "8501", "--server.headless", "true"]
