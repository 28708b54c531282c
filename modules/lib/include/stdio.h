/* Text to and from the user (a DEMOCRAT module's terminal, or else the Flexowriter), and a module's
 * text files on the disc.
 *
 * Output to the user is sent a line at a time, and before any input, and at the end. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct FILE FILE;

#define EOF    (-1)
#define stdin  ((FILE *)1)
#define stdout ((FILE *)2)
#define stderr stdout

/* The mode is "r", "w" or "a". What is written takes the title when the file is closed, or when the
 * program exits; until then any older file stands. Stand-alone, there are no files. */
FILE *fopen(const char *title, const char *mode);
int fclose(FILE *stream);
int remove(const char *title);
int feof(FILE *stream);
int ferror(FILE *stream);

int putchar(int c);
int fputc(int c, FILE *stream);
int puts(const char *text);
int fputs(const char *text, FILE *stream);
int fflush(FILE *stream);

int getchar(void);
int fgetc(FILE *stream);
int ungetc(int c, FILE *stream);
char *fgets(char *line, int size, FILE *stream);

/* These take %d %i %u %o %x %X %p %c %s and %%; the flags - + 0 # and space; a width and a
 * precision, either of which may be *. The sizes h, l and z make no difference. */
int printf(const char *format, ...);
int vprintf(const char *format, va_list arguments);
int fprintf(FILE *stream, const char *format, ...);
int vfprintf(FILE *stream, const char *format, va_list arguments);
int sprintf(char *text, const char *format, ...);
int snprintf(char *text, size_t size, const char *format, ...);
int vsnprintf(char *text, size_t size, const char *format, va_list arguments);

/* These take %d %i %u %o %x %X %c %s and %%, with a * and a width. */
int scanf(const char *format, ...);
int fscanf(FILE *stream, const char *format, ...);
int sscanf(const char *input, const char *format, ...);

#define putc(c, stream) fputc(c, stream)
#define getc(stream)    fgetc(stream)
