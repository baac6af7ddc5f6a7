#!/bin/sh
# Puts the bundle that holds this script in your applications menu, and makes it open .family files.
# The bundle stays where it is. `install.sh --remove` takes both back.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/modulardesigner.desktop
type=$data/mime/packages/modulardesigner.xml
icon=$data/icons/hicolor/scalable/apps/modulardesigner.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
    outcome="Modular Designer is no longer in your menu."
else
    mkdir -p "${entry%/*}" "${type%/*}" "${icon%/*}"
    cp -f "$here/modulardesigner.xml" "$type"
    cp -f "$here/modulardesigner.svg" "$icon"
    # A desktop entry escapes twice: once inside the quotes, and once for the file.
    program=$(printf %s "$here/modulardesigner" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/modulardesigner.desktop"; printf 'Exec="%s" %%f\n' "$program"; } > "$entry"
    outcome="Modular Designer is in your menu, and opens .family files."
fi

if command -v update-mime-database > /dev/null && [ -d "${type%/*}" ]; then
    update-mime-database "$data/mime"
fi
if command -v update-desktop-database > /dev/null && [ -d "${entry%/*}" ]; then
    update-desktop-database "${entry%/*}"
fi
echo "$outcome"
