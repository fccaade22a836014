# A BSF and a Ut server on the network of a running docker_open5gs, with its PyHSS as the HSS.
# docs/open5gs.md explains it. MCC, MNC and the PYHSS variables are those of that project's .env.
#
#   docker/compose --open5gs --env-file ../docker_open5gs/.env up -d

services:
  lab:
    image: localhost/gbalab
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args: [BASE_IMAGE]
    command: up bsf naf key-center console --trace
    env_file: lab.env
    environment:
      GBALAB_JAVA_OPTS:
      GBALAB_PLMN: ${MCC:-001}-${MNC:-01}
      GBALAB_BSF_HSS_ADDRESS: ${PYHSS_IP:-172.22.0.18}:${PYHSS_BIND_PORT:-3875}
      GBALAB_BSF_HSS_INTERFACE: cx
      GBALAB_BSF_HSS_REALM: impi
      GBALAB_LISTEN_UB: 0.0.0.0:80
      GBALAB_LISTEN_NAF: 0.0.0.0:80
      GBALAB_LISTEN_NAF_TLS: 0.0.0.0:443
      # Phones reach this container directly, and must not reach these.
      GBALAB_LISTEN_ZN: 127.0.0.1:3868
      GBALAB_LISTEN_MONITOR: 127.0.0.1:8001
    networks:
      open5gs: {ipv4_address: "${LAB_IP:-172.22.0.200}"}
    ports:
      - "127.0.0.1:${CONSOLE_PORT:-8000}:8000"
    volumes: ["lab:/lab"]
    sysctls: {net.ipv4.ip_unprivileged_port_start: 80}
    restart: unless-stopped
    stop_grace_period: 30s
    read_only: true
    # SQLite's driver unpacks a library there.
    tmpfs: ["/tmp:exec,mode=1777"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

networks:
  open5gs:
    external: true
    name: ${OPEN5GS_NETWORK:-docker_open5gs_default}

volumes:
  lab: {}
