declare function loadOhm(): unknown;
export = loadOhm;
