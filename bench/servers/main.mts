// Starts the named server on PORT, with nothing of the benchmark's in its process.
const { start } = await import(`./${process.argv[2]}.mjs`);
await start({ port: Number(process.env.PORT) });
