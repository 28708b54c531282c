/* What a service module uses. Only the services are trusted with these OUTs.
 *
 * A service loops: receive a request, copy to and from its client, reply. Until the reply the
 * client stays in core, though it may be moved. A service that calls another while it has a client
 * does so in the client's name, with the client's rights. */
#pragma once

#include "disc.h"
#include "module.h"
#include "outs.h"

typedef enum {
    OUT_RECEIVE = 302, /* a: Request to fill, b: the reply to any client. Sleeps until one comes. */
    OUT_REPLY,         /* a: the client's result, AGAIN or RESUME */
    OUT_COPY,          /* a: to, b: from, c: words. Gives 0 or BAD_ARGUMENT. */
    OUT_NOTIFY,        /* a: owner, b: notices. Gives 0, or NOT_FOUND if that task is over. */
    OUT_START,         /* a: Start. Gives 0 or TOO_BUSY. */
    OUT_SET_PRIORITY,  /* a: owner, b: software priority. Gives 0 or NOT_FOUND. */
    OUT_SET_ALARM,     /* a: the ticks after which COMMAND is to have NOTICE_ALARM */
    OUT_CLOSE_DOWN,    /* never returns */

    /* Transfers. a: sector or unit, b: address, c: words. They give 0 or BAD_ARGUMENT when the
     * transfer is over. Writing part of a sector spoils the rest of it. */
    OUT_READ_DISC,
    OUT_WRITE_DISC,
    OUT_READ_LINES,
    OUT_WRITE_LINES,
    OUT_READ_TAPE,
    OUT_TYPE, /* on the Flexowriter, in its own code, up to End Message; a semicolon asks */

    OUT_PLAN, /* WANTED asks PLANNER; a: the placement table */

    /* OPERATOR asks COMMAND. a: CONSOLE_WORDS of text, ended by a zero word, which are a command
     * on the way in and a row of its answer on the way out; b: the row, from 0, or CONSOLE_NEWS.
     * Gives a Console. */
    OUT_CONSOLE = 150,

    /* COMMAND asks FILER, which refuses anyone but a service with no client. */
    OUT_LOG_IN = 250, /* a: Login. Gives the user's number, from 1, NOT_FOUND or NOT_ALLOWED. */
    OUT_ENROL = 251,  /* a: Login. Makes the user and gives the number, or a Refusal. */
    OUT_FIND = 252,   /* a: Find. Gives 0, NOT_FOUND or NOT_ALLOWED. */
} TrustedOut;

enum {
    CONSOLE_WORDS = 100,
    CONSOLE_NEWS = -1 /* no command: the next thing that the operator should be told */
};

typedef enum {
    CONSOLE_DONE,
    CONSOLE_MORE,
    CONSOLE_CLOSE_DOWN,
} Console;

/* Replies that are not results. */
enum {
    /* The client sleeps, holding no core, and obeys its OUT afresh when it is notified. A client
     * that is itself a service is given AGAIN as its result, to pass on. */
    AGAIN = -100,
    /* The client goes on from its register dump, which the service has edited. */
    RESUME = -101,
};

/* An owner names one task and its user: user + USER_LIMIT * a serial number. User 0 is the
 * background stream. The services are owned by OWNER_OF(service), which is negative. */
#define USER_LIMIT        4096
#define USER_OF(owner)    ((owner) & (USER_LIMIT - 1))
#define OWNER_OF(service) (-1 - (service))

typedef enum {
    NOTICE_WAKE = 1,
    NOTICE_KILL = 2,  /* ends the task, once no service has it in hand; c is the Ending */
    NOTICE_LINES = 4, /* the multiplexor has events */
    NOTICE_FLEX = 8,  /* the Flexowriter's interrupt key */
    NOTICE_ALARM = 16,
} Notice;

/* Requests that are not OUTs. They have no client, and get no reply. */
enum {
    REQUEST_NOTICES = -1, /* a: the notices that have come */
    REQUEST_ENDED = -2,   /* to COMMAND. a: Ending, b: the result, or the link of the fault. */
};

typedef enum {
    ENDING_NORMAL,
    ENDING_KILLED,
    ENDING_LIV,
    ENDING_NOUV,
    ENDING_RESET,
    ENDING_BAD_OUT,
    ENDING_INVALID,  /* WANTED found no valid label */
    ENDING_PASSWORD, /* WANTED was brought the wrong key */
    ENDING_JUMPED,   /* its job goes on in another module */
} Ending;

typedef struct {
    Call call;
    int owner;
} Request;

typedef struct {
    int owner;
    int sector;
    int key;
    int words; /* for a module with TRAIT_STRETCHES */
} Start;

typedef struct {
    Name name;
    const char *password; /* in the caller, ended by a zero word, at most PASSWORD_CHARACTERS */
} Login;

/* FILER looks among the system's programs first. What it finds must be a module that the disc tool
 * made, or a copy of one. */
typedef struct {
    int user;
    const char *path; /* as typed, ended by a zero word, at most PATH_CHARACTERS */
    Name name;        /* FILER fills in the rest */
    int sector;
    int key;     /* for WANTED to check against the label */
    int lasting; /* not 0 if this path gives this answer to everyone until the next boot */
} Find;

enum {
    PASSWORD_CHARACTERS = 63,
    PATH_CHARACTERS = 63,
};

/* An address in a copy or a transfer is the service's own, unless one of these is added to it. */
enum {
    IN_CLIENT = 1 << 16, /* from the start of the client's header */
    IN_CORE = 2 << 16,   /* from the bottom of core */
};

void receive(Request *request);
void reply(int result);

/* Both, for the price of one interrupt. With no client in hand, it only receives. */
void reply_and_receive(int result, Request *request);

/* The address of the client's own word `address`. One that the client made up out of range comes
 * out as one that INTERFACE refuses. */
int in_client(int address);

/* Copies from and to the client. They give 0, or BAD_ARGUMENT if the words are not all its own. */
int fetch(void *to, int address, int words);
int store(int address, const void *from, int words);
