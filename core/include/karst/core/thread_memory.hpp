// The working memory that Karst keeps for a thread.
#pragma once

namespace karst {

/// Frees the buffers that the calling thread has kept from its own calls, such as edits, queries
/// and mesh_smooth(). They are otherwise freed when the thread ends. Call it before unloading Karst
/// or counting leaks; later calls work as before.
///
/// Worker threads need no such call: a task's buffers belong to its terrain, and end with it.
void release_thread_memory();

}  // namespace karst
