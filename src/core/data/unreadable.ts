/** Why a file cannot be read, as the rest of a sentence. The reader puts the file's name in front. */
export class Unreadable extends Error {}
