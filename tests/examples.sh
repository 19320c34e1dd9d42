#!/usr/bin/env bash
# Prints a language's examples from a page of the manual, as one program. Usage: tests/examples.sh LANGUAGE PAGE
set -euo pipefail
sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$2"
