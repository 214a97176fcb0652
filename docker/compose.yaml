# Three replicas behind https://localhost:7443. docs/deployment.md makes the two secrets.
name: upto

x-replica: &replica
  build: { context: .., dockerfile: docker/Dockerfile, target: upto }
  environment:
    UPTO_TOKEN_FILE: /run/secrets/token
    UPTO_LOG_FORMAT: json
  secrets: [token]
  read_only: true
  restart: unless-stopped

services:
  upto1: { <<: *replica, volumes: ["sessions1:/var/lib/upto"] }
  upto2: { <<: *replica, volumes: ["sessions2:/var/lib/upto"] }
  upto3: { <<: *replica, volumes: ["sessions3:/var/lib/upto"] }
  proxy:
    build: { context: .., dockerfile: docker/Dockerfile, target: proxy }
    environment:
      UPTO_BIND: ":7443"
      UPTO_CERTIFICATE: /run/secrets/certificate
      UPTO_1: upto1:7423
      UPTO_2: upto2:7423
      UPTO_3: upto3:7423
      UPTO_DNS: 127.0.0.11:53 # Docker's own
    secrets: [certificate]
    ports: ["7443:7443"]
    depends_on: [upto1, upto2, upto3]
    restart: unless-stopped

volumes:
  sessions1:
  sessions2:
  sessions3:

secrets:
  token: { file: secrets/token }
  certificate: { file: secrets/certificate.pem }
