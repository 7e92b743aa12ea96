# shellcheck shell=bash
# Bash completion for hopfscotch and hopfscotch-cli. It asks the programs themselves for their
# commands, options, models and scenes.

_hopfscotch_offer() {
    local word
    while IFS= read -r word; do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
}

_hopfscotch_scenes() {
    hopfscotch-cli models --scenes | awk -v line=" ${COMP_WORDS[*]} " \
        '/^[^ ]/ { chosen = index(line, " " $1 " "); next } chosen { print $1 }'
}

_hopfscotch() {
    local current=$2 previous=$3 call=("$1")
    COMPREPLY=()

    if [[ ${1##*/} == hopfscotch-cli ]]; then
        if ((COMP_CWORD == 1)) && [[ $current != -* ]]; then
            _hopfscotch_offer < <(LC_ALL=C "$1" --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p')
            return
        fi
        ((COMP_CWORD == 1)) || call+=("${COMP_WORDS[1]}")
    fi

    if [[ $current == -* ]]; then
        _hopfscotch_offer < <("${call[@]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \)\?\(--[a-z-]\+\).*/\2/p')
    elif [[ $previous == --scene ]]; then
        _hopfscotch_offer < <(_hopfscotch_scenes)
    elif [[ $previous == --panel ]]; then
        _hopfscotch_offer < <(printf '%s\n' phase series strip roots branch multipliers chart \
            unfolding all)
    elif [[ $previous == --point ]]; then
        _hopfscotch_offer < <(printf '%s\n' bogdanov-takens generalized-hopf zero-hopf double-hopf cusp)
    else
        compopt -o filenames 2>/dev/null
        _hopfscotch_offer < <(
            hopfscotch-cli models | cut -d ' ' -f 1
            compgen -d -- "$current"
            compgen -f -- "$current" | grep -iE '\.(ode|png|svg|lecture)$'
        )
    fi
}

complete -F _hopfscotch hopfscotch hopfscotch-cli
