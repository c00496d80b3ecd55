# Neo4j and the API together: `docker compose up --build`, then http://127.0.0.1:4000. See docs/neo4j.md.
name: firmtruss

services:
  neo4j:
    image: neo4j:5.26.30-community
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
      FIRMTRUSS_TOKEN:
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
