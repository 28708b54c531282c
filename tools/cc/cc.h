/* The C compiler. It takes a whole program, in C and Usercode, and gives one Program.
 * docs/compiler.md describes the language and how Usercode meets it. */
#pragma once

#include "emu/program/program.h"

typedef enum {
    CC_STANDALONE, /* for the Time Sharing Director's OUTs */
    CC_MODULE,     /* for DEMOCRAT's */
    CC_BARE,       /* no start-up code and no library: the first Usercode file is at word 0 */
} CcTarget;

typedef struct {
    const char *name; /* Usercode if it ends in .k3, otherwise C */
    const char *text; /* as text.h gives it; NULL to read the file, or else the resource, `name` */
} CcSource;

/* All zeros is a good default. */
typedef struct {
    CcTarget target;
    const char *name;                   /* of the program; default: after the first source */
    const char *const *include_folders; /* ended by NULL */
    const char *const *definitions;     /* "NAME" or "NAME=TEXT", ended by NULL */
    uint32_t stack_words;               /* for recursion; 0 is the target's default */
    bool debuggable; /* keep every variable for the whole of its scope, at some cost in size */
    bool from_tree;  /* a source that is built in is read from there, so it is not stored twice */
    bool no_files;   /* #include finds only what is built in */
} CcOptions;

typedef struct {
    Program *program; /* with debug information; a caller may steal it */
    char *usercode;   /* assembles to the same program */
    char *map;        /* the size of each function and object, as a table */
    GStrv paths;      /* of the files that were read, headers among them */
} Compilation;

/* The error holds every fault found, each with its file, line and a caret. */
Compilation *cc_compile(const CcSource sources[], size_t count, const CcOptions *options,
                        GError **error);
void compilation_free(Compilation *compilation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Compilation, compilation_free)

/* A debuggable stand-alone program from one file, as `kdf9 run` wants it. */
Program *cc_file(const char *path, GError **error);
