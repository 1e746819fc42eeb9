// The data that the command offers at #session=KEY: a script to open, or levels to rate.

export function fragmentValue(name: string): string | null {
  return new URLSearchParams(location.hash.slice(1)).get(name);
}

/** Gets the session's state, after posting `message` if there is one. */
export async function askSession(key: string, message?: object): Promise<unknown> {
  const post = message && { method: "POST", body: JSON.stringify(message) };
  const reply = await fetch(`session/${encodeURIComponent(key)}`, post);
  if (!reply.ok) throw new Error((await reply.text()).slice(0, 200));
  return reply.json();
}
