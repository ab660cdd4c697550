// What the package exports. Its types name nothing from the core, so the core can change while they stay.
export * from './data'
export * from './drives'
export * from './fits'
export * from './states'
export * from './studies'
