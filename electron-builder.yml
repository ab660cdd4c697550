appId: app.hysteresis-lab
icon: out/icon.png
directories:
  output: dist
  buildResources: resources
# Everything is bundled into out, so no package is needed.
files:
  - out
  - '!out/source-hash'
  - '!node_modules'
# The system cannot load machine code from within the archive.
asarUnpack: out/native
# The builder refuses an app that depends on Electron, which only an install through npm needs.
extraMetadata:
  dependencies: null
# Outside the archive too, where a person can read it.
extraResources:
  - from: out/THIRD-PARTY-NOTICES.md
    to: THIRD-PARTY-NOTICES.md
# Turns off what would let another program run its own code as the app. The pages are files, and so keep their privileges.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: true
  # Flipping a fuse breaks Electron's own signature, without which Apple silicon starts nothing.
  resetAdHocDarwinSignature: true
npmRebuild: false
publish: null
linux:
  target: [AppImage, tar.gz]
  category: Science
  executableName: hysteresis-lab
mac:
  target: dmg
  # Ad hoc, with no certificate. Apple silicon calls a download with no signature at all damaged.
  identity: '-'
  # Only notarising needs it, and it refuses frameworks that are signed ad hoc.
  hardenedRuntime: false
  minimumSystemVersion: '13.0'
  category: public.app-category.education
win:
  target: nsis
