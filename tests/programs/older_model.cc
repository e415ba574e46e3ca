// Linked with a tool, this makes the tps of an earlier model.
namespace tps {
extern const int kModelVersion = 0;
}
