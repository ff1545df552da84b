# Two replicas behind nginx, at http://localhost:8080:
#
#   docker compose -f docker/compose.yaml up --build
name: arfimad

x-locked-down: &locked-down
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 100s # Above --client-timeout plus --timeout plus 2 seconds.

x-replica: &replica
  <<: *locked-down
  build: ..
  cpus: 1
  mem_limit: 2g
  environment: # Passed on from your shell, if set.
    - ARFIMAD_TOKEN
    - ARFIMAD_CORS_ORIGIN

services:
  replica-1: *replica
  replica-2: *replica

  gateway:
    <<: *locked-down
    image: nginx:stable-alpine
    user: nginx
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/nginx.conf:ro"]
    tmpfs: ["/tmp:mode=1777"]
    depends_on:
      replica-1: {condition: service_healthy}
      replica-2: {condition: service_healthy}
