FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json tsconfig.json ./
COPY scripts/set-up.js scripts/bundle-command.js scripts/bundle-console.js scripts/
COPY scripts/bypass-indexes.js scripts/precompile-validators.js scripts/
COPY schemas schemas
COPY src src
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json ./
COPY schemas schemas
COPY yang yang
COPY personalities personalities
RUN ln -s /app/dist/cli/main.js /usr/local/bin/lockstep \
  && install -d -o node -g node -m 700 /data

ENV LOCKSTEP_HOST=0.0.0.0 LOCKSTEP_DATA=/data LOCKSTEP_HTTP_PORT=9300
USER node
VOLUME /data
EXPOSE 8300 9300
HEALTHCHECK --interval=10s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.LOCKSTEP_HTTP_PORT}/health`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["lockstep"]
CMD ["serve"]
