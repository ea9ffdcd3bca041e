# The tools for JavaScript, from npm. The folder's name changes with the list, so an old one is not used.

NODE_TOOL_LIST = eslint@9.39.1 @eslint/js@9.39.1 typescript@5.9.3 @types/node@20.19.25 \
  prettier@3.6.2 esbuild@0.28.2
NODE_TOOLS := build/node-tools-$(firstword $(shell echo $(NODE_TOOL_LIST) | cksum))/node_modules

$(NODE_TOOLS):
	npm install --silent --ignore-scripts --no-package-lock --prefix $(@D) $(NODE_TOOL_LIST)
