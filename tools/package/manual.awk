# Turns one command's --help into a subsection of the man page.

function roff(text) {
    gsub(/\\/, "\\\\e", text)
    gsub(/-/, "\\\\-", text)
    gsub(/'/, "\\\\(aq", text)
    sub(/^ +/, "", text)
    return "\\&" text
}

function begin(kind) {
    if (kind != block)
        printf "%s%s", block == "example" ? ".EE\n.RE\n" : "", opening[kind]
    block = kind
}

BEGIN {
    opening["prose"] = ".PP\n"
    opening["example"] = ".PP\n.RS\n.EX\n"
    print ".SS \"" name "\""
}

/^$/ { begin(""); heading = ""; next }
/^Examples:$/ { print ".PP\nExamples:" }
/^(Usage|Commands|Examples|Options):$/ { heading = $0; next }
heading == "Commands:" || /COMMAND --help|-h, --help/ { next }
heading == "Usage:" { print "\\fB" roff($0) "\\fR"; next }

heading == "Options:" && match($0, /[^ ]  +/) {
    meaning = roff(substr($0, RSTART + RLENGTH))
    gsub(/,/, ",\\:", meaning) # a long list may be broken after a comma
    print ".TP\n\\fB" roff(substr($0, 1, RSTART)) "\\fR\n" meaning
    next
}

{
    begin(/^  / ? "example" : "prose")
    print roff($0)
}

END { begin("") }
