// The first releases told users to run this file by its path, so their scripts may name it.
"use strict";

require("../../bindings/node/build.js");
