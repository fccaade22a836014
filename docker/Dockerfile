# Build it from the repository's root, once the jar is there:
#   docker build -f docker/Dockerfile -t localhost/gbalab .
ARG BASE_IMAGE=eclipse-temurin:17-jre
FROM ${BASE_IMAGE}

COPY cli/target/gbalab.jar docker/gbalab docker/tuning.sh /opt/gbalab/

# An empty volume takes its owner from the folder that it is mounted on.
# One run of the demo leaves an archive of its classes, which halves every start. Not every JRE has the one that it builds on.
RUN for part in auc bsf naf key-center ims console ue cards database bsf-database; do mkdir -p /parts/$part; done \
 && mkdir /lab /cards && chown -R 10001:10001 /lab /cards /parts && chmod -R 700 /lab /cards /parts \
 && chmod 755 /opt/gbalab/gbalab && chmod 644 /opt/gbalab/gbalab.jar /opt/gbalab/tuning.sh \
 && java -Xshare:dump >/dev/null \
 && java -XX:TieredStopAtLevel=1 -XX:ArchiveClassesAtExit=/opt/gbalab/classes.jsa -jar /opt/gbalab/gbalab.jar demo >/dev/null

# A process has either the admin or the monitor interface, so both can have one port.
ENV PATH=/opt/gbalab:$PATH \
    GBALAB_DIR=/lab \
    GBALAB_LISTEN_UB=0.0.0.0:8080 \
    GBALAB_LISTEN_ZN=0.0.0.0:3868 \
    GBALAB_LISTEN_ZH=0.0.0.0:3869 \
    GBALAB_LISTEN_NAF=0.0.0.0:8081 \
    GBALAB_LISTEN_NAF_TLS=0.0.0.0:8443 \
    GBALAB_LISTEN_KEY_CENTER=0.0.0.0:8444 \
    GBALAB_LISTEN_SIP=0.0.0.0:5060 \
    GBALAB_LISTEN_CONSOLE=0.0.0.0:8000 \
    GBALAB_LISTEN_ADMIN=0.0.0.0:8001 \
    GBALAB_LISTEN_MONITOR=0.0.0.0:8001

USER 10001:10001
WORKDIR /lab
HEALTHCHECK --interval=3s --timeout=5s --start-period=180s --retries=5 \
  CMD http_proxy= wget -q -O /dev/null "http://$GBALAB_LISTEN_MONITOR/health" || exit 1
ENTRYPOINT ["gbalab"]
CMD ["up"]
