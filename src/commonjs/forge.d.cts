import type forge = require('node-forge');

export function loadForge(): typeof forge;
