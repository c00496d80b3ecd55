FROM node:22-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
COPY tools/package.json tools/
# Without scripts, because `prepare` builds, and the sources come later so that this layer stays cached.
RUN npm ci --workspaces=false --ignore-scripts
COPY . .
# The image gets what the npm package holds, and its runtime dependencies.
RUN npm run build \
 && npm pack --ignore-scripts \
 && tar -xzf firmtruss-*.tgz \
 && chmod +x package/dist/app/main.js \
 && npm ci --workspaces=false --omit=dev --ignore-scripts \
 && mv node_modules package/

FROM node:22-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000
COPY --from=build /source/package /opt/firmtruss
RUN ln -s /opt/firmtruss/dist/app/main.js /usr/local/bin/firmtruss
USER node
WORKDIR /home/node
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/readyz').then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]
# On its own the image needs FIRMTRUSS_TOKEN, since it cannot know who reaches its port.
CMD ["firmtruss", "serve"]
