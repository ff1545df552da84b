/* A word with "=" holds options, unless it names a file and no other word does. Replies suggest
 * options as query strings, so such a word may be one: p=1&where.site=North%20East. A name is more
 * often typed as it stands, so "+" is never a space, and "&" and "%" stand for themselves wherever
 * a query string could not have them: column=R&D, or "column=% change". */
#include "server/command_words.h"

#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/config.h"
#include "server/terminal.h"

const char *command_route_name(const char *path) {
    return strrchr(path, '/') + 1;
}

/* NULL, after printing why, if there is no such route. */
static const char *find_route(const char *name) {
    char names[256] = "";
    for (const char *const *path = api_paths(); *path; path++) {
        if (strcmp(name, command_route_name(*path)) == 0) {
            return *path;
        }
        size_t size = strlen(names);
        snprintf(names + size, sizeof names - size, "%s%s", size ? ", " : "",
                 command_route_name(*path));
    }
    terminal_complain("there is no route \"%s\"; give one of %s, or none to serve", name, names);
    return NULL;
}

/* False, after printing why, unless at most one word is meant as a file. */
static bool find_file(char **words, size_t count, const char **file) {
    for (size_t i = 0; i < count; i++) {
        if (strchr(words[i], '=')) {
            continue;
        }
        if (*file) {
            terminal_complain("a request has one file, not \"%s\" and \"%s\"; write an option as "
                              "NAME=VALUE",
                              *file, words[i]);
            return false;
        }
        *file = words[i];
    }
    for (size_t i = 0; i < count && !*file; i++) {
        if (access(words[i], F_OK) == 0) {
            *file = words[i];
        }
    }
    return true;
}

/* The "&" before the next NAME=, or NULL. */
static char *find_separator(char *text) {
    char *separator = strchr(text, '&');
    while (separator && separator[1 + strcspn(separator + 1, "&=")] != '=') {
        separator = strchr(separator + 1, '&');
    }
    return separator;
}

static size_t count_options(char *word) {
    size_t count = 1;
    while ((word = find_separator(strchr(word, '=')))) {
        count++;
    }
    return count;
}

static void add_options(CommandWords *command, char *word) {
    for (char *key = word, *next; key; key = next) {
        char *value = strchr(key, '=');
        *value++ = '\0';
        next = find_separator(value);
        if (next) {
            *next++ = '\0';
        }
        command->options[command->option_count++] =
            (ApiArgument){.key = key,
                          .value = value,
                          .key_size = MHD_http_unescape(key),
                          .value_size = MHD_http_unescape(value)};
    }
}

int command_words_read(char **words, size_t count, CommandWords *command) {
    *command = (CommandWords){.path = find_route(words[0])};
    if (!command->path || !find_file(words + 1, count - 1, &command->file)) {
        return EXIT_USAGE;
    }
    if (!command->file && api_needs_data(command->path)) {
        terminal_complain("%s needs a file, or - for standard input", words[0]);
        return EXIT_USAGE;
    }
    size_t option_count = 0;
    for (size_t i = 1; i < count; i++) {
        option_count += words[i] == command->file ? 0 : count_options(words[i]);
    }
    command->options = calloc(option_count + 1, sizeof *command->options);
    if (!command->options) {
        terminal_complain("out of memory");
        return EXIT_FAILURE;
    }
    for (size_t i = 1; i < count; i++) {
        if (words[i] != command->file) {
            add_options(command, words[i]);
        }
    }
    return EXIT_SUCCESS;
}
