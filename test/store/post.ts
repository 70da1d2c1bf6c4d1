/** Sends an operation over HTTP, and gives `{ data, errors }`. */
export async function post(url: string, query: string, variables = {}, headers = {}) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify({ query, variables }),
  });
  return JSON.parse(await response.text());
}
