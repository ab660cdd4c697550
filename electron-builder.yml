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
npmRebuild: false
publish: null
linux:
  target: [AppImage, tar.gz]
  category: Science
  executableName: hysteresis-lab
mac:
  target: dmg
  minimumSystemVersion: '13.0'
  category: public.app-category.education
win:
  target: nsis
