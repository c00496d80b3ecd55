# Neo4j and the API together: `docker compose up --build`, then http://127.0.0.1:4000. See docs/neo4j.md.
name: firmtruss

services:
  # The image exits on a password that it cannot take, and would be restarted for ever. This says why, once.
  check-password:
    image: &neo4j-image neo4j:5.26.30-community
    environment:
      PASSWORD: ${NEO4J_PASSWORD:-firmtruss}
    entrypoint:
      - bash
      - -c
      - |
        if [[ $${#PASSWORD} -lt 8 || $$PASSWORD == */* || $$PASSWORD == -* || $$PASSWORD == @@* ]]; then
          echo 'NEO4J_PASSWORD needs 8 characters or more, with no "/", and cannot start with "-" or "@@".' >&2
          exit 1
        fi
    network_mode: none
    restart: "no"

  neo4j:
    image: *neo4j-image
    # No published port: only the API reaches it. Set NEO4J_PASSWORD before you publish one.
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:-firmtruss}
      NEO4J_server_memory_heap_max__size: ${FIRMTRUSS_NEO4J_HEAP:-1g}
      NEO4J_server_memory_pagecache_size: ${FIRMTRUSS_NEO4J_PAGE_CACHE:-1g}
      NEO4J_server_http_enabled: "false"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_db_tx__log_rotation_retention__policy: keep_none
    volumes:
      - neo4j-data:/data
    depends_on:
      check-password:
        condition: service_completed_successfully
    healthcheck:
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/7687"]
      interval: 5s
      timeout: 3s
      start_period: 2m
    stop_grace_period: 2m
    restart: unless-stopped

  api:
    build: .
    # The token is optional here because the port is published on the loopback address alone.
    command: ["firmtruss", "serve", "--allow-unauthenticated"]
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:-firmtruss}
      FIRMTRUSS_TOKENS_FILE: ${FIRMTRUSS_TOKENS_FILE:+/run/tokens.json}
      # Each of these is passed on where the shell or .env sets it.
      FIRMTRUSS_TOKEN:
      FIRMTRUSS_READ_TOKEN:
      FIRMTRUSS_READ_ONLY:
      FIRMTRUSS_ALLOWED_HOSTS:
      FIRMTRUSS_ALLOWED_ORIGINS:
      FIRMTRUSS_SANDBOX:
      FIRMTRUSS_LOG_LEVEL:
      FIRMTRUSS_DRAIN_SECONDS:
      FIRMTRUSS_WORKERS:
      FIRMTRUSS_CACHE_MB:
      FIRMTRUSS_ANSWER_CACHE_MB:
      FIRMTRUSS_QUERY_CACHE_MB:
      FIRMTRUSS_LEASE_SECONDS:
      FIRMTRUSS_CHECK_INTERVAL_SECONDS:
      FIRMTRUSS_MAX_BODY_MB:
      FIRMTRUSS_MAX_QUERY_KB:
      FIRMTRUSS_MAX_DEPTH:
      FIRMTRUSS_MAX_ALIASES:
      FIRMTRUSS_MAX_FIELDS:
      FIRMTRUSS_MAX_COST:
      FIRMTRUSS_MAX_UPLOAD_MB:
      FIRMTRUSS_MAX_UNPACKED_MB:
      FIRMTRUSS_MAX_PAGE_SIZE:
      FIRMTRUSS_MAX_QUERY_VERTICES:
      FIRMTRUSS_MAX_BATCH:
      FIRMTRUSS_MAX_VERTICES_READ:
      FIRMTRUSS_MAX_SEARCH_MB:
      FIRMTRUSS_MAX_ATTRIBUTED_WORK:
      FIRMTRUSS_TIMEOUT_SECONDS:
      FIRMTRUSS_MAX_WAITING:
      FIRMTRUSS_MEMORY_INDEX_MB:
      FIRMTRUSS_JOB_TIMEOUT_SECONDS:
      FIRMTRUSS_MAX_QUEUED:
    volumes:
      # A mount cannot be optional. Without a tokens file, this file stands in, and is not read.
      - type: bind
        source: ${FIRMTRUSS_TOKENS_FILE:-./docker-compose.yml}
        target: /run/tokens.json
        read_only: true
        bind:
          create_host_path: false
    ports:
      - 127.0.0.1:${PORT:-4000}:4000
    depends_on:
      neo4j:
        condition: service_healthy
    init: true
    cap_drop: [ALL]
    stop_grace_period: 1m
    restart: unless-stopped

volumes:
  neo4j-data:
