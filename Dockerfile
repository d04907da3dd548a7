FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm pack --ignore-scripts --pack-destination /tmp

FROM node:22-bookworm-slim
COPY --from=build /tmp/hereabouts-*.tgz /tmp/
RUN npm install --global --legacy-peer-deps /tmp/hereabouts-*.tgz \
  && rm /tmp/hereabouts-*.tgz && npm cache clean --force \
  && install -d -o node -g node /data /backups
USER node
ENV HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=10s --start-period=30s \
  CMD node -e "fetch('http://127.0.0.1:' + process.env.PORT + '/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"
CMD ["hereabouts", "start"]
