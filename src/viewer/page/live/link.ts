import { ACTION_HEADER, type Action, PROTOCOL, type Update } from "../../protocol.js";

export type Trouble = "unreachable" | "refused";

/** The server answers well within this even with nothing new, so a longer silence is a lost link. */
const TIMEOUT_MS = 8000;
const RETRY_MS = 1000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** The page's own query holds the token. */
export function ask(path: string, parameters: Record<string, string> = {}, init?: RequestInit) {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(parameters)) query.set(name, value);
  return fetch(`${path}?${query}`, init);
}

/** The next update shows whether it was done. */
export function act(action: Action, id: string, run: string): void {
  ask(action, { id, run }, { method: "POST", headers: { [ACTION_HEADER]: "decitrack" } }).catch(
    () => {},
  );
}

async function fetchUpdate(after: string): Promise<Update | Trouble> {
  try {
    const response = await ask("update", { after }, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (response.ok) return await response.json();
    return response.status === 401 ? "refused" : "unreachable";
  } catch {
    return "unreachable";
  }
}

/** Asks for one update after another, for ever. It asks only when it has dealt with the last. */
export async function followServer(listener: (news: Update | Trouble) => void): Promise<never> {
  let edition = "";
  for (;;) {
    const news = await fetchUpdate(edition);
    if (typeof news !== "string" && news.protocol !== PROTOCOL) location.reload();
    try {
      listener(news);
    } catch (error) {
      // One frame that cannot be drawn must not end the watch.
      reportError(error);
    }
    if (typeof news === "string") await pause(RETRY_MS);
    else edition = news.edition;
  }
}
