# The real window, under Xvfb. The title says what the picture shows, and Xvfb keeps its screen in a
# file.

SCREEN_WIDTH=2200

# eventually COMMAND...
eventually() {
    local limit=$((SECONDS + 90))
    while ((SECONDS < limit)); do
        if "$@"; then return; fi
        sleep 0.1
    done
    fail "never true: $*; the title is '$(title)'; $(cat said)"
}

start_display() {
    command -v Xvfb xdotool >tools
    Xvfb -displayfd 3 -nolisten tcp -noreset -extension GLX -fbdir . \
        -screen 0 ${SCREEN_WIDTH}x1400x24 3>number 2>said &
    server=$!
    trap 'kill $server ${program:-} 2>/dev/null || true; wait' EXIT
    eventually grep -qs '[0-9]' number
    DISPLAY=:$(cat number)
    export DISPLAY
}

title() { xdotool getwindowname "$window" 2>&1; }
titled() { [[ $(title) == *$1* ]]; }
retitled() { [[ $(title) != "$1" && $(title) == *' at '* ]]; }
find_window() { window=$(xdotool search --onlyvisible --name "^kdf9 core map"); }

# open ARGUMENT...: starts kdf9, with descriptor 4 for its input, and puts its window at the corner.
open() {
    mkfifo input
    kdf9 "$@" <input >said 2>&1 &
    program=$!
    exec 4>input
    eventually find_window
    eventually titled "kdf9 core map: "
    xdotool windowmove --sync "$window" 0 0 windowfocus --sync "$window" mousemove 2100 1390
}

quit() {
    xdotool key q
    wait "$program" || fail "kdf9 exited $?: $(cat said)"
}

click() { xdotool mousemove "$1" "$2" click 1; }

# step KEY: presses it, and waits until the machine has stopped somewhere else.
step() {
    local before
    before=$(title)
    xdotool key "$1"
    eventually retitled "$before"
}

# pixel X Y: as RRGGBB. The screen's rows are the end of the file.
pixel() {
    local from_end=$(((1400 - $2) * SCREEN_WIDTH * 4 - $1 * 4))
    od -An -tx4 -N4 -j $(($(wc -c <Xvfb_screen0) - from_end)) Xvfb_screen0 | tr -d ' ' | cut -c 3-
}
coloured() { [ "$(pixel "$1" "$2")" = "$3" ]; }

png_size() { od -An -tu1 -j16 -N8 "$1" | awk '{ print $3 * 256 + $4 "x" $7 * 256 + $8 }'; }

RESIDENT=2b3242 GROUND=0b0e14

# select_largest SCALE: clicks the middle of the largest module, by the event log, and expects its
# name. At the usual size, core runs from x = 73 for 1141 points.
select_largest() {
    local name x
    step e
    read -r name x < <(jq -rs --argjson scale "$1" '
        reduce (.[] | select(.base)) as $event ({}; .["\($event.id)"] = $event)
        | map(select(.event == "load" or .event == "move")) | max_by(.size)
        | "\(.module) \((73 + (.base + .size / 2) * 1141 / 32768) * $scale | round)"' events)
    click "$x" "$(jq -n "200 * $1 | round")"
    eventually titled "$name selected"
    xdotool key Escape
    eventually eval '! titled selected'
}

test_keys_clicks_and_a_resize() {
    start_display
    open boot --users 2 --speed 20x --events events --report report
    eventually titled '20x speed'
    eventually grep -qs FILER events
    xdotool key minus
    eventually titled '10x speed'
    xdotool key space
    eventually titled 'paused at'
    eventually coloured 80 240 $RESIDENT
    step d
    select_largest 1

    # The first button is pause.
    xdotool windowsize "$window" 1024 640
    eventually coloured 80 145 $RESIDENT
    click 40 600
    eventually titled '10x speed'
    click 40 600
    eventually titled 'paused at'
    xdotool key s
    eventually test -e kdf9-001.png
    equal "$(png_size kdf9-001.png)" 1024x640

    # A larger window is magnified.
    xdotool windowsize "$window" 2176 1360
    eventually coloured 2170 1355 $GROUND
    select_largest 1.7
    eventually coloured 136 408 $RESIDENT
    xdotool key z
    eventually eval "! coloured 136 408 $RESIDENT"
    xdotool windowsize "$window" 1024 640

    local event
    event=$(title)
    step e
    step b
    equal "$(title)" "$event"

    xdotool key bracketright j u u r space plus plus plus
    eventually grep -q '"FILL".*"size": *5120' events
    quit
    holds report '.jobs.started > 0'
}

test_it_repaints_at_the_monitors_prompt_and_a_screenshot_is_the_same() {
    run 0 kdf9 boot --for 20s --screenshot alone.png
    start_display
    open boot --monitor --speed max --for 20s
    eventually titled 'stopped at 0:00:00.000000'
    eventually coloured 80 240 05070a
    echo continue >&4
    eventually titled 'stopped at 0:00:20'
    eventually coloured 80 240 $RESIDENT
    xdotool key s
    eventually test -e kdf9-001.png
    cmp alone.png kdf9-001.png

    step b
    local event
    event=$(title)
    step b
    step e
    equal "$(title)" "$event"
    quit
}

test_clicks_land_at_twice_the_scale() {
    start_display
    open lab policies --map --step 5 --map-size 1024x640 --map-scale 2 --screenshot end.png
    eventually titled 'paused at step 5'
    click 260 1248
    eventually titled 'paused at step 6'
    xdotool key b b
    eventually titled 'paused at step 4'
    xdotool key plus plus plus plus plus plus plus plus space
    eventually titled 'finished at step 128'
    quit
    equal "$(png_size end.png)" 2048x1280
}

test_a_cycle_of_overlays_can_be_stepped_and_run_to_its_end() {
    start_display
    open overlay radar --map --cycles 2 --speed 0.01x
    xdotool key space
    eventually titled 'paused at'
    step d
    local event
    event=$(title)
    step e
    step b
    equal "$(title)" "$event"
    xdotool key plus plus plus plus plus plus plus plus space
    wait "$program"
    contains said 'equal those with unlimited core'
}

test_a_run_that_loses_its_window_or_its_display_ends_in_good_order() {
    local loss
    start_display
    for loss in 'xdotool windowclose $window' 'kill $server'; do
        rm -f input report end.png
        open boot --users 1 --report report --screenshot end.png
        eval "$loss"
        wait "$program" || fail "after '$loss', kdf9 exited $?: $(cat said)"
        holds report '.core_words == 32768'
        equal "$(png_size end.png)" 1280x800
    done
}
