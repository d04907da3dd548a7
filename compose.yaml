# Two servers on one PostgreSQL, behind a proxy that gets its own HTTPS certificate. See docs/deployment.md.
#   DOMAIN=places.example.com DATABASE_PASSWORD=$(openssl rand -hex 24) docker compose up --build

x-server: &server
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 35s
  depends_on:
    database: { condition: service_healthy }
  environment:
    DATABASE_URL: postgres://hereabouts:${DATABASE_PASSWORD:?Choose a database password}@database/hereabouts
    PUBLIC_URL: https://${DOMAIN:-localhost}
    TRUST_PROXY: 1
    MAPBOX_TOKEN: ${MAPBOX_TOKEN:-}

services:
  server-1: *server
  server-2: *server

  database:
    image: postgres:17
    restart: unless-stopped
    command: -c shared_buffers=512MB -c max_wal_size=4GB -c checkpoint_timeout=10min -c random_page_cost=1.1 -c jit=off
    shm_size: 256mb
    environment:
      POSTGRES_USER: hereabouts
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U hereabouts
      interval: 2s
      retries: 30

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ['80:80', '443:443']
    volumes:
      - certificates:/data
    configs:
      - { source: caddy, target: /etc/caddy/Caddyfile }

configs:
  caddy:
    content: |
      ${DOMAIN:-localhost} {
        encode gzip
        reverse_proxy server-1:3000 server-2:3000 {
          lb_policy least_conn
          lb_try_duration 10s
          health_uri /healthz
          health_interval 2s
        }
      }

volumes:
  database:
  certificates:
