# Three AuCs and three BSFs, each three a cluster on a PostgreSQL of its own, with the other nodes as in compose.yaml.
# docs/cluster.md explains it.
#
#   docker/compose --cluster up -d

x-environment: &environment
  GBALAB_JAVA_OPTS:
  GBALAB_ENDPOINTS_UB: bsf1.core:8080,bsf2.core:8080,bsf3.core:8080
  GBALAB_ENDPOINTS_ZN: bsf1.core:3868,bsf2.core:3868,bsf3.core:3868
  GBALAB_ENDPOINTS_ZH: auc1:3869,auc2:3869,auc3:3869
  GBALAB_ENDPOINTS_ADMIN: auc1:8001,auc2:8001,auc3:8001
  GBALAB_ENDPOINTS_NAF: naf.core:8081
  GBALAB_ENDPOINTS_NAF_TLS: naf.core:8443
  GBALAB_ENDPOINTS_KEY_CENTER: key-center.core:8444
  GBALAB_ENDPOINTS_SIP: ims.core:5060
  GBALAB_ENDPOINTS_MONITOR: bsf1.core:8001,bsf2.core:8001,bsf3.core:8001,naf.core:8001,key-center.core:8001,ims.core:8001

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
    environment:
      GBALAB_AUC_DATABASE_URL: &database jdbc:postgresql://database:5432/gbalab
      GBALAB_BSF_DATABASE_URL: &bsf-database jdbc:postgresql://bsf-database:5432/gbalab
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
      - password:/parts/database
      - bsf-password:/parts/bsf-database

  database: &postgres
    image: ${POSTGRES_IMAGE:-postgres:15}
    environment:
      POSTGRES_USER: gbalab
      POSTGRES_PASSWORD_FILE: /password/database.password
    depends_on:
      init: {condition: service_completed_successfully}
    restart: unless-stopped
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username gbalab
      interval: 3s
      retries: 20
    volumes: ["database:/var/lib/postgresql/data", "password:/password:ro"]
    networks: [core]

  # A server of its own, so that no BSF has a way to the subscribers' K.
  bsf-database:
    <<: *postgres
    environment:
      POSTGRES_USER: gbalab
      POSTGRES_PASSWORD_FILE: /password/bsf-database.password
    volumes: ["bsf-database:/var/lib/postgresql/data", "bsf-password:/password:ro"]

  auc1:
    <<: *node
    command: up auc
    environment:
      <<: *environment
      GBALAB_AUC_DATABASE_URL: *database
      GBALAB_CLUSTER_ADDRESS: auc1:25520
      GBALAB_CLUSTER_SEEDS: &aucs auc1:25520,auc2:25520,auc3:25520
    volumes: ["auc:/lab", "cards:/cards"]
    networks: [core]

  auc2:
    <<: *node
    command: up auc
    environment:
      <<: *environment
      GBALAB_AUC_DATABASE_URL: *database
      GBALAB_CLUSTER_ADDRESS: auc2:25520
      GBALAB_CLUSTER_SEEDS: *aucs
    volumes: ["auc:/lab", "cards:/cards"]
    networks: [core]

  auc3:
    <<: *node
    command: up auc
    environment:
      <<: *environment
      GBALAB_AUC_DATABASE_URL: *database
      GBALAB_CLUSTER_ADDRESS: auc3:25520
      GBALAB_CLUSTER_SEEDS: *aucs
    volumes: ["auc:/lab", "cards:/cards"]
    networks: [core]

  # A name that ends in .core is on the internal network alone, and so is whatever listens on it.
  bsf1:
    <<: *node
    command: up bsf
    depends_on:
      bsf-database: {condition: service_healthy}
    environment:
      <<: *environment
      GBALAB_BSF_SESSIONS: store
      GBALAB_BSF_DATABASE_URL: *bsf-database
      GBALAB_LISTEN_ZN: bsf1.core:3868
      GBALAB_LISTEN_MONITOR: bsf1.core:8001
      GBALAB_CLUSTER_ADDRESS: bsf1.core:25520
      GBALAB_CLUSTER_SEEDS: &bsfs bsf1.core:25520,bsf2.core:25520,bsf3.core:25520
    volumes: ["bsf:/lab"]
    networks: {edge: {}, core: {aliases: [bsf1.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${UB_PORT:-8080}:8080"

  bsf2:
    <<: *node
    command: up bsf
    depends_on:
      bsf-database: {condition: service_healthy}
    environment:
      <<: *environment
      GBALAB_BSF_SESSIONS: store
      GBALAB_BSF_DATABASE_URL: *bsf-database
      GBALAB_LISTEN_ZN: bsf2.core:3868
      GBALAB_LISTEN_MONITOR: bsf2.core:8001
      GBALAB_CLUSTER_ADDRESS: bsf2.core:25520
      GBALAB_CLUSTER_SEEDS: *bsfs
    volumes: ["bsf:/lab"]
    networks: {edge: {}, core: {aliases: [bsf2.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${UB2_PORT:-8180}:8080"

  bsf3:
    <<: *node
    command: up bsf
    depends_on:
      bsf-database: {condition: service_healthy}
    environment:
      <<: *environment
      GBALAB_BSF_SESSIONS: store
      GBALAB_BSF_DATABASE_URL: *bsf-database
      GBALAB_LISTEN_ZN: bsf3.core:3868
      GBALAB_LISTEN_MONITOR: bsf3.core:8001
      GBALAB_CLUSTER_ADDRESS: bsf3.core:25520
      GBALAB_CLUSTER_SEEDS: *bsfs
    volumes: ["bsf:/lab"]
    networks: {edge: {}, core: {aliases: [bsf3.core]}}
    ports:
      - "${LAN_ADDRESS:-127.0.0.1}:${UB3_PORT:-8280}:8080"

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
      database: {condition: service_healthy}
      auc1: {condition: service_healthy}
      auc2: {condition: service_healthy}
      auc3: {condition: service_healthy}
      bsf1: {condition: service_healthy}
      bsf2: {condition: service_healthy}
      bsf3: {condition: service_healthy}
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
  database: {}
  password: {}
  bsf-database: {}
  bsf-password: {}
