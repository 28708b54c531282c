# With no display, no font, or bad options.

is_png() { equal "$(head -c 4 "$1" | tail -c 3)" PNG; }

test_map_gives_one_message() {
    run 2 kdf9 boot --map --for 1s
    equal "$(wc -l <err)" 1
    contains err 'there is no display'
    run 2 kdf9 lab knight --map
    contains err 'there is no display'
}

test_a_window_that_nobody_asked_for_is_done_without() {
    DISPLAY=nonsense run 0 kdf9 boot --for 1s --screenshot map.png
    contains err 'going on with no window'
    is_png map.png
    DISPLAY=nonsense run 2 kdf9 boot --for 1s --map
    contains err 'cannot reach the display nonsense'
    DISPLAY=nonsense run 0 kdf9 boot --for 1s --no-map
    equal "$(cat err)" ''
}

test_a_screenshot_does_not_change_the_run() {
    run 0 kdf9 boot --for 30s --report plain.json
    run 0 kdf9 boot --for 30s --report watched.json --screenshot -
    cmp plain.json watched.json
    is_png out
}

test_no_font() {
    XDG_DATA_DIRS=$PWD XDG_DATA_HOME=$PWD run 2 kdf9 boot --for 1s --screenshot map.png
    contains err 'found no font'
    echo words >text.ttf
    KDF9_FONT=text.ttf run 2 kdf9 boot --for 1s --screenshot map.png
    contains err 'text.ttf: this cannot be read as a font'
    KDF9_FONT=text.ttf run 0 kdf9 boot --for 1s
    [ ! -e map.png ]
}

test_bad_sizes() {
    local size
    for size in 800x600 1024 1024x 1024x640x2 99999x640 x; do
        run 2 kdf9 boot --screenshot map.png --map-size $size
        contains err '--map-size'
    done
    run 2 kdf9 boot --screenshot map.png --map-scale nan
    contains err '--map-scale'
}

test_every_lab_run_can_be_drawn() {
    local experiment
    for experiment in knight policies fifty witt compare wanted; do
        run 0 kdf9 lab $experiment --screenshot $experiment.png --step 60 --map-size 1024x640
        is_png $experiment.png
    done
}

test_show_chooses_what_the_lab_draws() {
    run 0 kdf9 lab compare --screenshot named.png --step 99 --show best,paging
    run 0 kdf9 lab compare --screenshot numbered.png --step 99 --show 2,1 --allocators paging,best
    run 0 kdf9 lab compare --screenshot other.png --step 99 --show best,buddy
    cmp named.png numbered.png
    run 1 cmp named.png other.png
    run 2 kdf9 lab compare --screenshot map.png --show best,bogus
    contains err "'bogus' is none of: 1 first"
    run 2 kdf9 lab compare --screenshot map.png --json
    run 2 kdf9 lab compare --show best
}

test_a_part_of_the_seeds_is_drawn_from_its_own_first() {
    run 0 kdf9 lab knight --screenshot part.png --step 9 --seeds 9 --part 2/3
    run 0 kdf9 lab knight --screenshot seed.png --step 9 --seeds 4-4
    cmp part.png seed.png
}
