#include "server/config.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/command_words.h"
#include "server/machine.h"

/* OpenBLAS keeps a table of 128 buffers, and each worker may need two. */
#define MAX_WORKERS 64
#define MAX_BODY 0x1p31

typedef enum { TEXT, ORIGINS, COUNT, BYTES, SECONDS } Kind;

typedef enum { SERVER_ONLY, COMMAND_TOO } Scope;

typedef struct {
    const char *name;
    Scope scope;
    Kind kind;
    size_t offset;
    double min, max;
    const char *fallback; /* The server's default; NULL where that depends on the machine. */
    const char *help;
} Setting;

#define AT(field) offsetof(Config, field)
static const Setting settings[] = {
    {"host", SERVER_ONLY, TEXT, AT(host), 0, 0, "127.0.0.1",
     "Address to listen on; 0.0.0.0 or :: for all"},
    {"port", SERVER_ONLY, COUNT, AT(port), 0, 65535, "8080",
     "Port to listen on; 0 takes a free one"},
    {"workers", COMMAND_TOO, COUNT, AT(workers), 1, MAX_WORKERS, NULL,
     "CPUs to keep busy (the CPUs allowed, or the CPU quota)"},
    {"queue", SERVER_ONLY, COUNT, AT(queue), 0, 4096, "64",
     "Jobs admitted beyond one for each worker"},
    {"timeout", COMMAND_TOO, SECONDS, AT(timeout), 0.001, 86400, "60",
     "Deadline of a job, waiting included"},
    {"max-body", COMMAND_TOO, BYTES, AT(max_body), 1, MAX_BODY, "64M", "Largest request body"},
    {"max-memory", COMMAND_TOO, BYTES, AT(max_memory), 0x1p20, 0x1p50, NULL,
     "Memory for all bodies and jobs (half of the memory limit)"},
    {"client-timeout", SERVER_ONLY, SECONDS, AT(client_timeout), 0.1, 86400, "30",
     "Patience with an idle or slow client"},
    {"drain-delay", SERVER_ONLY, SECONDS, AT(drain_delay), 0, 3600, "0",
     "Time to go on taking jobs after SIGTERM"},
    {"cors-origin", SERVER_ONLY, ORIGINS, AT(cors_origins), 0, 0, "",
     "Origins that browsers may call from, with commas; or *"},
};
enum { SETTING_COUNT = sizeof settings / sizeof *settings };

static void print_help(void) {
    static const char *const placeholders[] = {"ADDRESS", "LIST", "N", "BYTES", "SECONDS"};
    puts("Usage: arfimad [FLAG]...\n"
         "       arfimad ROUTE [FILE] [NAME=VALUE]... [FLAG]...\n\n"
         "Fits ARFIMA models by exact likelihood. With no route, it serves them over HTTP,\n"
         "and describes the API at /openapi.yaml. With a route, it answers that one request\n"
         "on standard output, as text unless format=json, csv or ndjson is given.\n");
    fputs("ROUTE is one of:", stdout);
    for (const char *const *path = api_paths(); *path; path++) {
        printf(" %s", command_route_name(*path));
    }
    puts("\nFILE is a table, JSON or a workbook, or - for standard input. For example:\n\n"
         "  arfimad fit data.csv auto=true column=flow\n"
         "  arfimad forecast - horizon=12 format=csv < data.csv\n"
         "  arfimad simulate n=500 d=0.3 format=csv\n\n"
         "Flags:");
    for (const Setting *s = settings; s < settings + SETTING_COUNT; s++) {
        printf("  --%s %-*s %s", s->name, 22 - (int)strlen(s->name), placeholders[s->kind],
               s->help);
        if (s->fallback && *s->fallback) {
            printf(" (%s)", s->fallback);
        }
        putchar('\n');
    }
    puts("  --health-check            Exit 0 if a server answers at this host and port\n"
         "  --help, --version\n\n"
         "BYTES may end in K, M or G. Each flag with a value has a variable: --max-body is\n"
         "ARFIMAD_MAX_BODY. With ARFIMAD_TOKEN set, /v1/* needs that bearer token.\n\n"
         "With a route, only --workers, --timeout, --max-body and --max-memory apply. There is\n"
         "then no deadline unless one is given, and the file may have 2G. See also: man arfimad");
}

/* NaN if the text is not a number of this kind. */
static double parse_number(const char *text, Kind kind) {
    static const char units[] = "KMG";
    char *end;
    double number = strtod(text, &end);
    if (end == text) {
        return NAN;
    }
    const char *unit = kind == BYTES && *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        number = floor(ldexp(number, 10 * (int)(unit - units + 1)));
        end++;
    }
    return *end || (kind != SECONDS && number != floor(number)) ? NAN : number;
}

/* A browser sends scheme://host[:port] and nothing more, so anything else could never match. */
static bool are_origins(const char *list) {
    while (*(list += strspn(list, ", "))) {
        size_t size = strcspn(list, ", ");
        const char *host = memmem(list, size, "://", 3);
        bool is_origin = host && host > list && host + 3 < list + size &&
                         host + 3 + strcspn(host + 3, "/*, ") == list + size;
        if (!is_origin && !(size == 1 && *list == '*')) {
            return false;
        }
        list += size;
    }
    return true;
}

/* `source` names the flag or the variable, for messages. */
static bool assign(const Setting *setting, const char *source, const char *text, Config *config) {
    void *field = (char *)config + setting->offset;
    if (setting->kind == ORIGINS && !are_origins(text)) {
        fprintf(stderr,
                "arfimad: %s takes * or origins such as https://example.com, with no path or "
                "final slash, not \"%s\"\n",
                source, text);
        return false;
    }
    if (setting->kind == TEXT || setting->kind == ORIGINS) {
        *(const char **)field = text;
        return true;
    }
    double number = parse_number(text, setting->kind);
    if (!(number >= setting->min && number <= setting->max)) {
        static const char *const nouns[] = {
            [COUNT] = "a whole number", [BYTES] = "a size in bytes", [SECONDS] = "seconds"};
        fprintf(stderr, "arfimad: %s takes %s from %.16g to %.16g, not \"%s\"\n", source,
                nouns[setting->kind], setting->min, setting->max, text);
        return false;
    }
    if (setting->kind == SECONDS) {
        *(double *)field = number;
    } else {
        *(size_t *)field = (size_t)number;
    }
    return true;
}

/* `flag` is the value given on the command line, or NULL. An empty variable counts as unset. */
static bool resolve(const Setting *setting, const char *flag, Config *config) {
    char source[40];
    snprintf(source, sizeof source, flag ? "--%s" : "ARFIMAD_%s", setting->name);
    if (flag) {
        return assign(setting, source, flag, config);
    }
    for (char *c = source; *c; c++) {
        *c = *c == '-' ? '_' : (char)toupper(*c);
    }
    const char *variable = getenv(source);
    if (variable && *variable) {
        return assign(setting, source, variable, config);
    }
    bool keeps_value = !setting->fallback || config->word_count > 0;
    return keeps_value || assign(setting, source, setting->fallback, config);
}

/* Takes "--name=value" or "--name value" from the head of `arguments` into `flags`.
 * Returns the arguments used, or 0 after printing why not. */
static int take_flag(char **arguments, const char *flags[SETTING_COUNT]) {
    const char *word = arguments[0];
    size_t size = strcspn(word, "=");
    for (size_t i = 0; i < SETTING_COUNT && strncmp(word, "--", 2) == 0; i++) {
        if (size != strlen(settings[i].name) + 2 ||
            strncmp(word + 2, settings[i].name, size - 2) != 0) {
            continue;
        }
        const char *value = word[size] ? word + size + 1 : arguments[1];
        if (!value || flags[i]) {
            fprintf(stderr, "arfimad: --%s %s\n", settings[i].name,
                    value ? "is given twice; see --help" : "needs a value");
            return 0;
        }
        flags[i] = value;
        return word[size] ? 1 : 2;
    }
    fprintf(stderr,
            "arfimad: unknown flag %.*s; see --help, or write a request's option as NAME=VALUE\n",
            (int)size, word);
    return 0;
}

/* An empty token is refused: it is usually a secret that failed to arrive. */
static bool read_token(Config *config) {
    config->token = getenv("ARFIMAD_TOKEN");
    if (!config->token) {
        return true;
    }
    const char *c = config->token;
    while (isgraph((unsigned char)*c)) {
        c++;
    }
    if (c > config->token && !*c) {
        return true;
    }
    fputs("arfimad: ARFIMAD_TOKEN must be printable ASCII with no space or line end, and not "
          "empty; unset it to need no token\n",
          stderr);
    return false;
}

/* A command ignores the variables that are for a server, and refuses their flags. */
static bool resolve_command(const char *const flags[SETTING_COUNT], Config *config) {
    config->timeout = INFINITY;
    config->max_body = (size_t)MAX_BODY;
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (settings[i].scope == SERVER_ONLY && flags[i]) {
            fprintf(stderr, "arfimad: --%s is for the server, which takes no route or file\n",
                    settings[i].name);
            return false;
        }
        if (settings[i].scope == COMMAND_TOO && !resolve(&settings[i], flags[i], config)) {
            return false;
        }
    }
    return true;
}

static bool resolve_server(const char *const flags[SETTING_COUNT], Config *config) {
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (!resolve(&settings[i], flags[i], config)) {
            return false;
        }
    }
    return read_token(config);
}

ConfigAction config_read(int argc, char **argv, Config *config) {
    const char *flags[SETTING_COUNT] = {0};
    ConfigAction action = CONFIG_SERVE;
    size_t word_count = 0;
    for (int i = 1, used; i < argc; i += used) {
        used = 1;
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            print_help();
            return CONFIG_ANSWERED;
        }
        if (strcmp(argv[i], "--version") == 0) {
            puts("arfimad " ARFIMAD_VERSION);
            return CONFIG_ANSWERED;
        }
        if (strcmp(argv[i], "--health-check") == 0) {
            action = CONFIG_HEALTH_CHECK;
        } else if (argv[i][0] != '-' || argv[i][1] == '\0') {
            argv[1 + word_count++] = argv[i];
        } else if (!(used = take_flag(argv + i, flags))) {
            return CONFIG_INVALID;
        }
    }
    size_t cpus = machine_cpus("");
    *config = (Config){.workers = cpus < MAX_WORKERS ? cpus : MAX_WORKERS,
                       .max_memory = machine_memory("") / 2,
                       .words = argv + 1,
                       .word_count = word_count};
    if (word_count == 0) {
        return resolve_server(flags, config) ? action : CONFIG_INVALID;
    }
    if (action == CONFIG_HEALTH_CHECK) {
        fputs("arfimad: --health-check takes no route or file\n", stderr);
        return CONFIG_INVALID;
    }
    return resolve_command(flags, config) ? CONFIG_COMMAND : CONFIG_INVALID;
}
