# Built from the repository's root: ./dev image, or docker build -f docker/Dockerfile .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/common.sh scripts/
COPY scripts/packages scripts/packages
RUN bash -c 'source scripts/common.sh && need build deb'
COPY . .
RUN ./dev package deb

# The load balancer of compose.yaml.
FROM ${BASE} AS proxy
RUN apt-get update -qq \
    && apt-get install -y -qq --no-install-recommends haproxy \
    && apt-get clean && rm -r /var/lib/apt/lists/*
COPY docker/haproxy.cfg /etc/haproxy/haproxy.cfg
USER haproxy
EXPOSE 7443
STOPSIGNAL SIGUSR1
CMD ["haproxy", "-db", "-f", "/etc/haproxy/haproxy.cfg"]

FROM ${BASE} AS upto
COPY --from=build /src/build/packages/*.deb /tmp/
RUN apt-get update -qq \
    && apt-get install -y -qq --no-install-recommends /tmp/*.deb \
    && apt-get clean && rm -r /tmp/*.deb /var/lib/apt/lists/* \
    && useradd --uid 7423 --user-group --no-log-init --home-dir /var/lib/upto upto \
    && install -d -o upto -g upto -m 700 /var/lib/upto
COPY docker/healthcheck /usr/local/bin/upto-healthcheck
USER 7423:7423
ENV UPTO_LISTEN=0.0.0.0:7423 UPTO_STATE_DIR=/var/lib/upto
VOLUME /var/lib/upto
EXPOSE 7423
HEALTHCHECK --interval=10s --timeout=3s --start-period=10s CMD ["upto-healthcheck"]
STOPSIGNAL SIGTERM
ENTRYPOINT ["upto"]
CMD ["serve"]
