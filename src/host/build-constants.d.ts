/** Hashes of the source, set by the build, so that a cache outlives no change to the code that filled it. */
declare const PARSER_FINGERPRINT: string;
declare const READER_FINGERPRINT: string;
declare const SOURCE_FINGERPRINT: string;

/** The text of each of the package's own files, by path. Only the library's build sets it. */
declare const CARRIED_FILES: Readonly<Record<string, string>> | undefined;
