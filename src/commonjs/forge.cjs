// `#forge`. Only PKCS#12 needs node-forge, and `x509()` cannot wait for an `import()`.
exports.loadForge = () => require('node-forge');
