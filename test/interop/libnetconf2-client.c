/* Prints the running configuration of a device over TLS: (connect|listen) PORT CERT KEY CA. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <libyang/libyang.h>
#include <nc_client.h>

static struct nc_session *open_session(char **args) {
    struct nc_session *session = NULL;
    if (strcmp(args[1], "connect") == 0) {
        nc_client_tls_set_cert_key_paths(args[3], args[4]);
        nc_client_tls_set_trusted_ca_paths(args[5], NULL);
        return nc_connect_tls("127.0.0.1", atoi(args[2]), NULL);
    }
    nc_client_tls_ch_set_cert_key_paths(args[3], args[4]);
    nc_client_tls_ch_set_trusted_ca_paths(args[5], NULL);
    nc_client_tls_ch_add_bind_listen("127.0.0.1", atoi(args[2]));
    nc_accept_callhome(60000, NULL, &session);
    return session;
}

int main(int count, char **args) {
    if (count != 6) return 2;
    nc_client_init();
    struct nc_session *session = open_session(args);
    if (!session) return 1;

    struct nc_rpc *rpc = nc_rpc_getconfig(NC_DATASTORE_RUNNING, NULL, NC_WD_UNKNOWN, NC_PARAMTYPE_CONST);
    struct lyd_node *envelope, *output;
    uint64_t id;
    if (nc_send_rpc(session, rpc, 60000, &id) != NC_MSG_RPC) return 1;
    if (nc_recv_reply(session, rpc, id, 60000, &envelope, &output) != NC_MSG_REPLY) return 1;
    lyd_print_file(stdout, output, LYD_XML, LYD_PRINT_SHRINK);
    nc_session_free(session, NULL);
    return 0;
}
