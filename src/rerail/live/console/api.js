// The token goes in a header, never in a cookie, so that no other site can make use of it.

const SILENCE = 4000;
const RETRY = 1000;

function headers() {
  const token = sessionStorage.getItem("token");
  return token ? { Authorization: `Bearer ${token.replace(/[^ -~]/g, "?")}` } : {};
}

export async function call(method, path, body) {
  const request = { method, headers: headers(), signal: AbortSignal.timeout(20000) };
  if (body !== undefined) {
    request.headers["Content-Type"] = "application/json";
    request.body = JSON.stringify(body);
  }
  const response = await fetch(`api/v1/${path}`, request).catch(() => {
    throw new Error("The service does not answer. Check the log when it is back.");
  });
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new Error(answer?.detail ?? `The service failed (${response.status}).`);
  return answer;
}

// EventSource cannot send a header, and does not notice a server that falls silent.
export async function listen(handlers) {
  for (;;) {
    const abort = new AbortController();
    let timer = setTimeout(() => abort.abort(), SILENCE);
    try {
      const request = { headers: headers(), signal: abort.signal };
      const response = await fetch("api/v1/stream?track=true", request);
      if (response.status === 401) return handlers.unauthorised();
      if (response.ok) handlers.open();
      for await (const [name, content] of messages(response.body)) {
        clearTimeout(timer);
        timer = setTimeout(() => abort.abort(), SILENCE);
        handlers[name]?.(content);
      }
    } catch (error) {
      if (!["AbortError", "TypeError"].includes(error.name)) console.error(error);
    } finally {
      clearTimeout(timer);
      abort.abort();
    }
    handlers.lost();
    await new Promise((resolve) => setTimeout(resolve, RETRY));
  }
}

async function* messages(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let buffer = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (buffer + chunk.value).split("\n\n");
    buffer = blocks.pop();
    for (const block of blocks) {
      const [, name, data] = block.match(/^event: (\w+)\ndata: (.*)$/s);
      yield [name, JSON.parse(data)];
    }
  }
}
