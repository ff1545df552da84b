# The image holds the binary and its libraries, and no shell. BASE must be Debian 12 or like it.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends make
WORKDIR /src
COPY Makefile ./
COPY server/web/rules.mk server/web/
COPY scripts scripts
RUN make packages-build
COPY . .
RUN make install DESTDIR=/image PREFIX=/usr && docker/add-libraries.sh /image /usr/bin/arfimad

FROM scratch
COPY --from=build /image /
LABEL org.opencontainers.image.title="arfimad" \
      org.opencontainers.image.description="Exact ARFIMA fits over HTTP"
USER 65532:65532
ENV ARFIMAD_HOST=0.0.0.0
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["/usr/bin/arfimad", "--health-check"]
ENTRYPOINT ["/usr/bin/arfimad"]
