#include "api/input/unpack/relations.h"

#include "api/input/unpack/xml.h"

typedef struct {
    Reader *reader;
    Span folder; /* Of the part, with its slash. */
    RelationVisitor visit;
    void *context;
} Parse;

/* Takes "." and ".." out of a path, in place. */
static void simplify(char *path) {
    char *out = path;
    for (const char *at = path; *at;) {
        Span step = {at, at + strcspn(at, "/")};
        at = *step.end ? step.end + 1 : step.end;
        if (span_is(step, "..")) {
            for (out -= out > path; out > path && out[-1] != '/';) {
                out--;
            }
        } else if (span_size(step) > 0 && !span_is(step, ".")) {
            size_t size = (size_t)(at - step.start);
            out = (char *)memmove(out, step.start, size) + size;
        }
    }
    *out = '\0';
}

static bool on_start(void *context, const char *name, const char **attributes) {
    const Parse *parse = context;
    if (strcmp(name, "Relationship") != 0) {
        return true;
    }
    const char *target = xml_attribute(attributes, "Target");
    const char *type = xml_attribute(attributes, "Type");
    const char *slash = strrchr(type, '/');
    int folder_size = *target == '/' ? 0 : (int)span_size(parse->folder);
    char *path = reader_format(parse->reader, "%.*s%s", folder_size, parse->folder.start, target);
    if (!path) {
        return false;
    }
    simplify(path);
    Relation relation = {xml_attribute(attributes, "Id"), slash ? slash + 1 : type, path};
    return parse->visit(parse->context, &relation);
}

bool relations_read(Archive *archive, const char *part, RelationVisitor visit, void *context) {
    const char *slash = strrchr(part, '/');
    Parse parse = {archive->reader, {part, slash ? slash + 1 : part}, visit, context};
    const char *name = reader_format(archive->reader, "%.*s_rels/%s.rels",
                                     (int)span_size(parse.folder), part, parse.folder.end);
    ArchiveFile file;
    return name && (!archive_find(archive, name, &file) ||
                    xml_read(&file, &(XmlHandlers){.start = on_start}, &parse));
}
