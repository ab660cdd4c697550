/** The app prints this once its window is up, so that the launcher can tell a failed start from a later crash. */
export const OPENED_MESSAGE = 'Hysteresis Lab is open.'
