# One image for each subgraph: docker build --build-arg SUBGRAPH=reviews --tag reviews .
FROM node:24-slim AS build
WORKDIR /app
COPY . .
RUN npm ci
RUN npm run build

FROM node:24-slim
ARG SUBGRAPH=products
WORKDIR /app
COPY --from=build /app/dist/$SUBGRAPH/ ./
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4001
USER node
CMD ["node", "--enable-source-maps", "server.mjs"]
