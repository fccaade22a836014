# The lab, with each node in a container of its own. docs/docker.md explains it.
#
#   docker/compose up -d
#   docker/compose run --rm ue

x-environment: &environment
  GBALAB_JAVA_OPTS:
  GBALAB_ENDPOINTS_UB: bsf.core:8080
  GBALAB_ENDPOINTS_ZN: bsf.core:3868
  GBALAB_ENDPOINTS_ZH: auc:3869
  GBALAB_ENDPOINTS_ADMIN: auc:8001
  GBALAB_ENDPOINTS_NAF: naf.core:8081
  GBALAB_ENDPOINTS_NAF_TLS: naf.core:8443
  GBALAB_ENDPOINTS_KEY_CENTER: key-center.core:8444
  GBALAB_ENDPOINTS_SIP: ims.core:5060
  GBALAB_ENDPOINTS_MONITOR: bsf.core:8001,naf.core:8001,key-center.core:8001,ims.core:8001

x-node: &node
  image: localhost/gbalab
  env_file: lab.env
  environment: *environment
  depends_on:
    init: {condition: service_completed_successfully}
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  # SQLite's driver unpacks a library there.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  # Makes the CA and the tokens once, and deals each node the ones that it needs.
  init:
    image: localhost/gbalab
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args: [BASE_IMAGE]
    command: init --split /parts
    env_file: lab.env
    network_mode: none
    healthcheck: {disable: true}
    volumes:
      - init:/lab
      - auc:/parts/auc
      - bsf:/parts/bsf
      - naf:/parts/naf
      - key-center:/parts/key-center
      - ims:/parts/ims
      - console:/parts/console
      - ue:/parts/ue
      - cards:/parts/cards

  auc:
    <<: *node
    command: up auc
    volumes: ["auc:/lab", "cards:/cards"]
    networks: [core]

  # A name that ends in .core is on the internal network alone, and so is whatever listens on it.
  bsf:
    <<: *node
    command: up bsf
    environment:
      <<: *environment
      GBALAB_LISTEN_ZN: bsf.core:3868
      GBALAB_LISTEN_MONITOR: bsf.core:8001
    volumes: ["bsf:/lab"]
    networks: {edge: {}, core: {aliases: [bsf.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${UB_PORT:-8080}:8080"

  naf:
    <<: *node
    command: up naf
    environment:
      <<: *environment
      GBALAB_LISTEN_MONITOR: naf.core:8001
    volumes: ["naf:/lab"]
    networks: {edge: {}, core: {aliases: [naf.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${NAF_PORT:-8081}:8081"
      - "${LAN_ADDRESS:-127.0.0.1}:${NAF_TLS_PORT:-8443}:8443"

  key-center:
    <<: *node
    command: up key-center
    environment:
      <<: *environment
      GBALAB_LISTEN_MONITOR: key-center.core:8001
    volumes: ["key-center:/lab"]
    networks: {edge: {}, core: {aliases: [key-center.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${KEY_CENTER_PORT:-8444}:8444"

  ims:
    <<: *node
    command: up ims
    environment:
      <<: *environment
      GBALAB_LISTEN_MONITOR: ims.core:8001
    volumes: ["ims:/lab"]
    networks: {edge: {}, core: {aliases: [ims.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${SIP_PORT:-5060}:5060/udp"
      - "${LAN_ADDRESS:-127.0.0.1}:${SIP_PORT:-5060}:5060/tcp"

  console:
    <<: *node
    command: up console
    environment:
      <<: *environment
      GBALAB_LISTEN_MONITOR: 127.0.0.1:8001
    volumes: ["console:/lab", "cards:/cards"]
    networks: {edge: {}, core: {aliases: [console.core]}}
    ports:
      - "127.0.0.1:${CONSOLE_PORT:-8000}:8000"

  # Runs the built-in scenarios and exits with their result, or any other command. It starts only when it is named.
  ue:
    <<: *node
    command: run --target running
    profiles: [ue]
    restart: "no"
    healthcheck: {disable: true}
    depends_on:
      auc: {condition: service_healthy}
      bsf: {condition: service_healthy}
      naf: {condition: service_healthy}
      key-center: {condition: service_healthy}
      ims: {condition: service_healthy}
    volumes: ["ue:/lab", "cards:/cards"]
    networks: [core]

networks:
  edge: {}
  core: {internal: true}

volumes:
  init: {}
  auc: {}
  bsf: {}
  naf: {}
  key-center: {}
  ims: {}
  console: {}
  ue: {}
  cards: {}
