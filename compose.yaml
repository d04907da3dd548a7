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
    BACKUP_DIR: /backups
    # The server takes an empty value as not set.
    MAPBOX_TOKEN: ${MAPBOX_TOKEN:-}
    SMTP_URL: ${SMTP_URL:-}
    MAIL_FROM: ${MAIL_FROM:-}
    OIDC_ISSUER: ${OIDC_ISSUER:-}
    OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:-}
    OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
    OIDC_LABEL: ${OIDC_LABEL:-}
    OIDC_SCOPES: ${OIDC_SCOPES:-}
    OIDC_ALLOWED_DOMAINS: ${OIDC_ALLOWED_DOMAINS:-}
    OIDC_DEFAULT_ROLE: ${OIDC_DEFAULT_ROLE:-}
    OIDC_ROLE_CLAIM: ${OIDC_ROLE_CLAIM:-}
    OIDC_ROLE_MAP: ${OIDC_ROLE_MAP:-}
    PASSWORD_SIGN_IN: ${PASSWORD_SIGN_IN:-}
    BACKUP_EVERY_HOURS: ${BACKUP_EVERY_HOURS:-}
    BACKUP_KEEP: ${BACKUP_KEEP:-}
  volumes:
    # One for both servers, since either may write the next backup.
    - ${BACKUP_DIR:-backups}:/backups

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
  backups:
  certificates:
