/** Hashes of the source, set by the build, so that a cache outlives no change to the code that filled it. */
declare const PARSER_FINGERPRINT: string;
declare const READER_FINGERPRINT: string;
