// A report is passed around, so it names files without the folders of the machine that made it.

/** Folders from the root, the home or here; and any before a name with an extension, or a POSCAR. */
const FOLDERS =
  /(?<=^|[\s"'=,])(?:[A-Za-z]:|~|\.{1,2})?[/\\](?:[^\s/\\]+[/\\])+|(?<=^|[\s"'=,])(?:[^\s/\\"'=,<]*[/\\])+(?=[^\s/\\]*(?:\.[a-z]\w{1,9}|CAR)\b)/g;

/** @param paths Those that are known, whose folders may hold spaces. */
export function withoutFolders(text: string, paths: (string | undefined)[]): string {
  const folders = paths
    .map((path) => /^(?:frame \d+ of )?(.*[/\\])/s.exec(path ?? "")?.[1] ?? "")
    .filter((folder) => folder.length > 1);
  return folders
    .sort((a, b) => b.length - a.length)
    .reduce((rest, folder) => rest.replaceAll(folder, ""), text)
    .replace(FOLDERS, "");
}
