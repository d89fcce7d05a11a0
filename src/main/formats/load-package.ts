import { createRequire } from 'node:module';

/** Loads a package at the moment it is needed, where an import would slow the start of every command. */
export const loadPackage = createRequire(import.meta.url);
