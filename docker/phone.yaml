# The whole lab in one container, with the BSF and the NAF together on port 80, where a phone looks for both.
# docs/phone.md explains it.
#
#   LAN_ADDRESS=192.168.1.10 docker/compose --phone up -d

services:
  lab:
    image: localhost/gbalab
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args: [BASE_IMAGE]
    command: up --trace
    env_file: lab.env
    environment:
      GBALAB_JAVA_OPTS:
      GBALAB_LISTEN_UB: 0.0.0.0:80
      GBALAB_LISTEN_NAF: 0.0.0.0:80
      # Nothing outside this container needs these.
      GBALAB_LISTEN_ZN: 127.0.0.1:3868
      GBALAB_LISTEN_ZH: 127.0.0.1:3869
      GBALAB_LISTEN_ADMIN: 127.0.0.1:8001
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${HTTP_PORT:-80}:80"
      - "${LAN_ADDRESS:-127.0.0.1}:${NAF_TLS_PORT:-443}:8443"
      - "${LAN_ADDRESS:-127.0.0.1}:${KEY_CENTER_PORT:-8444}:8444"
      - "${LAN_ADDRESS:-127.0.0.1}:${SIP_PORT:-5060}:5060/udp"
      - "${LAN_ADDRESS:-127.0.0.1}:${SIP_PORT:-5060}:5060/tcp"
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

volumes:
  lab: {}
