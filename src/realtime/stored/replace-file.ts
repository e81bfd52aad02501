import { open, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

/**
 * Replaces a file whole or not at all, even if the power fails. The draft has a name that no user
 * would choose, and always the same one, so that killed runs do not leave drafts to pile up.
 */
export async function replaceFile(path: string, contents: string | Uint8Array[]): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.decitrack-draft`);
  try {
    await writeFile(draft, contents, { flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
  const folder = await open(dirname(path), "r");
  await folder.sync().finally(() => folder.close());
}
