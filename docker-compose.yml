# docker compose up                       three routers, on ports 8301 to 8303
# docker compose --profile postgres up    also a fleet of three in PostgreSQL, served on
#                                         8311 to 8313 or, by the standby, on 8321 to 8323
#
# LOCKSTEP_PASSWORD is the password of admin. Without it each router makes its own:
# docker compose exec pe1 cat /data/admin-password

x-router: &router
  build: .
  restart: unless-stopped
  environment:
    LOCKSTEP_PASSWORD: ${LOCKSTEP_PASSWORD:-}

x-fleet: &fleet
  <<: *router
  profiles: [postgres]
  command: [serve, --devices, '3']
  environment:
    LOCKSTEP_PASSWORD: ${LOCKSTEP_PASSWORD:-}
    LOCKSTEP_STORE: postgres://lockstep@postgres/lockstep
    PGPASSWORD: ${POSTGRES_PASSWORD:-}
  depends_on:
    postgres:
      condition: service_healthy

services:
  pe1:
    <<: *router
    ports: ['127.0.0.1:8301:8300']
    volumes: ['pe1:/data']
  p1:
    <<: *router
    ports: ['127.0.0.1:8302:8300']
    volumes: ['p1:/data']
  pe2:
    <<: *router
    ports: ['127.0.0.1:8303:8300']
    volumes: ['pe2:/data']

  fleet-a:
    <<: *fleet
    ports: ['127.0.0.1:8311-8313:8300-8302']
    volumes: ['fleet:/data']
  fleet-b:
    <<: *fleet
    ports: ['127.0.0.1:8321-8323:8300-8302']
    volumes: ['fleet:/data']
  postgres:
    image: postgres:17
    profiles: [postgres]
    restart: unless-stopped
    environment:
      POSTGRES_USER: lockstep
      # There is no default: PostgreSQL does not start until this is set.
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, lockstep]
      interval: 2s
      retries: 30
    volumes: ['postgres:/var/lib/postgresql/data']

volumes:
  pe1:
  p1:
  pe2:
  fleet:
  postgres:
